import { hash } from 'node:crypto';
import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { Config } from '../config/config.js';
import { bearerToken } from '../http/api-contract.js';
import { LoginThrottle } from '../http/login-throttle.js';
import { safeEqual } from '../provider/signature.js';

/** Lets a request in if it carries the operator's key. */
@Injectable()
export class AdminGuard implements CanActivate {
  /** Digests are compared, so that not even the key's length shows in the time taken. */
  private readonly expected: string;

  constructor(
    private readonly throttle: LoginThrottle,
    { adminKey }: Config,
  ) {
    this.expected = adminKey === null ? '' : hash('sha256', adminKey);
  }

  canActivate(context: ExecutionContext): boolean {
    const http = context.switchToHttp();
    const request = http.getRequest<Request>();
    const key = bearerToken(request.headers.authorization);
    if (!key || !this.throttle.admits(request, key) || !safeEqual(hash('sha256', key), this.expected)) {
      throw this.throttle.refuse(request, http.getResponse(), key);
    }
    this.throttle.accept(key);
    return true;
  }
}
