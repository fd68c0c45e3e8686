import type { ErrorCode, Issue } from '../provider/errors.js';

/** An RFC 9457 problem, as the operator API words it. */
export interface Problem {
  readonly type: string;
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  /** Absent if the reply was not Polyhook's own, but a proxy's or another program's. */
  readonly code?: ErrorCode;
  /** Each bad field, with status 422. */
  readonly errors?: readonly Issue[];
}

/** The server answered, and refused. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly status: number;

  constructor(readonly problem: Problem) {
    super(problem.detail);
    this.status = problem.status;
  }
}

/** No answer came, so the call may or may not have taken effect. It has no `cause`: axios's errors hold the key. */
export class ConnectionError extends Error {
  override readonly name = 'ConnectionError';

  constructor(
    message: string,
    /** Node's or axios's code, such as `ECONNREFUSED`. */
    readonly code: string | undefined,
  ) {
    super(message);
  }
}
