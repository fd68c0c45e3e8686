import { assign } from './assignments.js';

describe('assign', () => {
  it.each([
    [
      '{"2":20.0, "1":"\\u00e9","a":1}',
      'a=9007199254740993',
      '{"2":20.0, "1":"\\u00e9","a":9007199254740993}',
    ],
    ['{"a":{"b":1,"c":1.0}}', 'a.b=two=2', '{"a":{"b":"two=2","c":1.0}}'],
    ['{"a":[{"n":1},1.0]}', 'a.0.n=null', '{"a":[{"n":null},1.0]}'],
    ['{"a":[1]}', 'a[1]="2"', '{"a":[1,"2"]}'],
    ['{"a":null}', 'a.b.c=007', '{"a":{"b":{"c":"007"}}}'],
    ['{}', 'a\\.b=', '{"a.b":""}'],
    ['{}', '__proto__.x=1,"y":2', '{"__proto__":{"x":"1,\\"y\\":2"}}'],
  ])('turns %s with %s into %s', (json, assignment, expected) => {
    expect(assign(json, assignment)).toBe(expected);
  });

  it.each([
    ['a', 'takes name=value'],
    ['a..b=1', 'an empty step'],
    ['a.b=1', 'a is 1, not an object'],
    ['list.2=1', 'an index from 0 to 1'],
  ])('refuses %s', (assignment, message) => {
    expect(() => assign('{"a":1,"list":[0]}', assignment)).toThrow(message);
  });
});
