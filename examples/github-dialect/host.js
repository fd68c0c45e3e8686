// The dialect in a Nest application of your own, with the operator API under /admin/v1.
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { PolyhookModule } from 'polyhook';
import { GithubModule } from './module.js';

const polyhook = PolyhookModule.forRoot({
  dialects: [GithubModule],
  admin: true,
  database: process.env.DATABASE ?? 'data/github-example.sqlite',
  adminKey: process.env.ADMIN_KEY,
  allowNetworks: process.env.ALLOW_NETWORKS?.split(','),
});

class AppModule {}
Module({ imports: [polyhook] })(AppModule);

const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
await app.enableShutdownHooks().listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`The host is listening on ${await app.getUrl()}`);
