import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { newFolder } from '../support/database.js';

export const readManifest = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** A folder outside the checkout, in which commands run as they would in a user's shell. */
export class Project {
  /** What `npm run` has put in the environment would point npm back at the checkout. */
  static readonly variables = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|POLYHOOK_)/.test(name),
    ),
  );

  constructor(readonly folder = newFolder()) {}

  static withManifest(manifest: object) {
    const project = new Project();
    project.write('package.json', { private: true, ...manifest });
    return project;
  }

  write(file: string, json: object) {
    writeFileSync(join(this.folder, file), JSON.stringify(json));
  }

  /** Gives what a command printed. It fails unless the command ends by itself, with 0. */
  async run(command: string, ...args: string[]) {
    const options = { cwd: this.folder, env: Project.variables, timeout: 900_000 };
    const { stdout } = await promisify(execFile)(command, args, options).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout.trim();
  }

  install(...packages: string[]) {
    return this.run('npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  }
}

const checkout = new Project(resolve('.'));

/** Lets better-sqlite3's own install script find the checkout's binary, rather than fetch or compile another. */
export async function offerSqliteBinary() {
  const driver = resolve('node_modules/better-sqlite3');
  const folder = join(newFolder(), 'prebuilds');
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const archive = join(folder, `better-sqlite3-v${readManifest(driver).version}-${target}.tar.gz`);
  mkdirSync(folder);
  await new Project(driver).run('tar', '-czf', archive, 'build/Release/better_sqlite3.node');
  Object.assign(Project.variables, {
    npm_config_better_sqlite3_local_prebuilds: folder,
    SCARF_ANALYTICS: 'false',
  });
}

/** Packs the checkout, which is already built, and gives the file. */
export async function pack() {
  const folder = newFolder();
  return join(
    folder,
    await checkout.run('npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder),
  );
}

/** Commits the checkout's sources, as they are now, to a new repository, and gives its URL. */
export async function commitToRepository() {
  const repository = join(newFolder(), 'polyhook.git');
  const git = (...args: string[]) => checkout.run('git', `--git-dir=${repository}`, '--work-tree=.', ...args);
  await checkout.run('git', 'init', '--bare', repository);
  await git('add', '--all');
  await git(
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Snapshot',
  );
  return `git+file://${repository}`;
}
