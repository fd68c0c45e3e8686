import { Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Config } from '../config/config.js';
import { ApiPageOf } from '../http/page.dto.js';
import type { Page } from '../model/page.js';
import { ProviderRegistry } from '../provider/provider.registry.js';
import { AdminController } from './admin-controller.decorator.js';
import { DialectDto, presentDialect } from './dialect.presenter.js';

/** The operator's route for the dialects that are loaded. */
@AdminController('dialects', 'Dialects')
export class DialectsController {
  constructor(
    private readonly registry: ProviderRegistry,
    private readonly config: Config,
  ) {}

  @Get()
  @ApiOperation({ summary: 'List the dialects, with their events, editions and settings' })
  @ApiPageOf(DialectDto, 'All of them, on one page.')
  list(): Page<DialectDto> {
    const items = this.registry.providers.map((provider) =>
      presentDialect(provider, this.config.limits.attemptTimeoutMs),
    );
    return { items, nextCursor: null };
  }
}
