import type { NextFunction, Request, Response } from 'express';

/** Serves the operator API's metrics at `/metrics`, where Prometheus looks by default. */
export function aliasMetrics(request: Request, _response: Response, next: NextFunction): void {
  if (/^\/metrics\/?(?:\?|$)/i.test(request.url)) request.url = `/admin/v1${request.url}`;
  next();
}
