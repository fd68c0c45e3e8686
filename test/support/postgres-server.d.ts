export interface PostgresServer {
  readonly url: string;
  halt(): Promise<void>;
  resume(): Promise<void>;
  stop(): Promise<void>;
}

export function freePort(): Promise<number>;
export function startPostgres(flags?: string[]): Promise<PostgresServer>;
