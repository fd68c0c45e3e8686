#!/usr/bin/env node
// Commands load Nest only when they run, so that `--help` is instant.
import { Command } from 'commander';
import { messageOf } from '../provider/errors.js';
import { serveCommand } from './serve.command.js';

const program = new Command('polyhook')
  .description('Sends webhooks in the exact contracts of several vendors.')
  .addCommand(serveCommand());

try {
  await program.parseAsync();
} catch (error) {
  console.error(`polyhook: ${messageOf(error)}`);
  process.exitCode = 1;
}
