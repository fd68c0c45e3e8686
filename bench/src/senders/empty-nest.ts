import 'reflect-metadata';
import { Controller, HttpCode, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { Sender } from './sender.js';

@Controller('events')
class EmptyController {
  @Post()
  @HttpCode(202)
  accept(): void {}
}

@Module({ controllers: [EmptyController] })
class EmptyModule {}

/** The ceiling for taking events over HTTP: a Nest application with one POST route that does nothing. */
export async function start(): Promise<Sender> {
  const app = await NestFactory.create(EmptyModule, { logger: false });
  await app.listen(0, '127.0.0.1');
  return {
    endpoint: `${await app.getUrl()}/events`,
    publish: () => Promise.reject(new Error('It takes events only over HTTP.')),
    close: () => app.close(),
  };
}
