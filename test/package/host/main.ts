// A host that is compiled as ESM or as CommonJS against the installed package. It prints what it saw.
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ScheduleModule } from '@nestjs/schedule';
import { DocumentBuilder } from '@nestjs/swagger';
import { TypeOrmModule } from '@nestjs/typeorm';
import { builtInDialects, createDocumentWithPolyhook, PolyhookModule, PolyhookService } from 'polyhook';
import { TestReceiver } from 'polyhook/testing';
import { DataSource } from 'typeorm';

const database = process.argv[2]!;

@Module({
  imports: [
    ScheduleModule.forRoot(),
    TypeOrmModule.forRoot(
      database.startsWith('postgres:')
        ? { type: 'postgres', url: database }
        : { type: 'better-sqlite3', database },
    ),
    PolyhookModule.forRoot({
      database,
      dialects: builtInDialects,
      secretKey: 'a-secret-key-for-tests-of-32-or-more',
      allowNetworks: ['127.0.0.0/8'],
    }),
  ],
})
class AppModule {}

/** Never called: the compiler is the test. */
export async function eventNamesAreTyped(polyhook: PolyhookService) {
  const { id } = await polyhook.createAccount({ dialect: 'quaderno', name: 'Typed' });
  await polyhook.publish(id, { type: 'invoice.created', sample: true });
  // @ts-expect-error Quaderno has no such event.
  await polyhook.publish(id, { type: 'invoice.craeted', sample: true });
  // @ts-expect-error Nor in a batch.
  await polyhook.publishMany(id, [{ type: 'order/paid', sample: true }]);
  await polyhook.publish<'tiendanube'>(7, { type: 'order/paid', sample: true });
  // @ts-expect-error That name is Quaderno's.
  await polyhook.publish<'tiendanube'>(7, { type: 'invoice.created', sample: true });
  await polyhook.publish<'standard'>(7, { type: 'any.name', data: {} });
}

async function main() {
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  app.setGlobalPrefix('api');
  const { paths } = createDocumentWithPolyhook(app, new DocumentBuilder().build());
  await app.listen(0, '127.0.0.1');
  const polyhook = app.get(PolyhookService);
  const receiver = await TestReceiver.start();

  const { id, client } = await polyhook.createAccount({ dialect: 'standard', name: 'Installed' });
  const route = '/api/standard/v1/webhooks';
  const { status } = await fetch((await app.getUrl()) + route, {
    method: 'POST',
    headers: { authorization: `Bearer ${client.apiKey}`, 'content-type': 'application/json' },
    body: JSON.stringify({ url: receiver.url, events: ['*'] }),
  });
  await app
    .get(DataSource)
    .transaction((manager) => polyhook.publish(id, { type: 'order.placed', data: { n: 1 } }, { manager }));
  const [call] = await receiver.waitFor(1);
  console.log(JSON.stringify({ status, documented: route in paths, data: JSON.parse(call!.body).data }));

  // With nothing left open, the process now ends by itself.
  await Promise.all([app.close(), receiver.close()]);
}

void main();
