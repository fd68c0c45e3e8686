import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import { ExpressAdapter } from '@nestjs/platform-express';
import type { Express, Request, Response } from 'express';

/**
 * Nest's Express adapter, with requests and responses that have Express's prototypes from the start.
 * Express otherwise swaps the prototype of each, which gives it a shape that V8 has no fast path for.
 */
export class ServerAdapter extends ExpressAdapter {
  override initHttpServer(): void {
    const app = this.getInstance<Express>();
    class AppRequest extends IncomingMessage {}
    class AppResponse extends ServerResponse<AppRequest> {}
    app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Request;
    app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Response;
    const classes = { IncomingMessage: AppRequest, ServerResponse: AppResponse as typeof ServerResponse };
    this.httpServer = createServer(classes, app);
  }
}
