import type { IncomingMessage } from 'node:http';
import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { resolveOptions, type VerifyOptions } from './verify-options.js';
import { verifySignature } from './verify-signature.js';

/** A request in a Nest application that was created with `rawBody: true`. */
export interface GuardedRequest extends IncomingMessage {
  readonly rawBody?: Buffer;
}

/** Fixed options, or a function that finds them for each request, such as one tenant's secret. */
export type GuardOptions<Request extends GuardedRequest = GuardedRequest> =
  VerifyOptions | ((request: Request) => VerifyOptions | Promise<VerifyOptions>);

const NO_RAW_BODY =
  "WebhookSignatureGuard needs request.rawBody. Create the application with NestFactory.create(AppModule, { rawBody: true }), and for text/plain bodies also call app.useBodyParser('text').";

/** Answers 401 unless a request is signed: `@UseGuards(new WebhookSignatureGuard({ dialect, secret }))`. */
export class WebhookSignatureGuard<Request extends GuardedRequest = GuardedRequest> implements CanActivate {
  constructor(private readonly options: GuardOptions<Request>) {
    // Bad options then stop start-up, not the first delivery.
    if (typeof options !== 'function') resolveOptions(options);
  }

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const options = typeof this.options === 'function' ? await this.options(request) : this.options;
    const { rawBody, headers } = request;
    const verdict = verifySignature({ body: rawBody ?? '', headers }, options);

    const unsigned = !verdict.valid && verdict.reason === 'missing-signature';
    if (rawBody === undefined && !unsigned) throw new Error(NO_RAW_BODY);
    if (verdict.valid) return true;
    // Loaded only here, so that receivers without Nest can import this entry point.
    const { UnauthorizedException } = await import('@nestjs/common');
    throw new UnauthorizedException(verdict.message);
  }
}
