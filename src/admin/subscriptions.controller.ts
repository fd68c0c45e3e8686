import { Delete, Get, HttpCode, Patch, Post } from '@nestjs/common';
import {
  ApiAcceptedResponse,
  ApiCreatedResponse,
  ApiNoContentResponse,
  ApiOkResponse,
  ApiOperation,
} from '@nestjs/swagger';
import { DeliveriesService } from '../history/deliveries.service.js';
import { TestResultDto } from '../http/delivery.dto.js';
import { ApiPageOf } from '../http/page.dto.js';
import { BodyOf, Id, QueryOf } from '../http/parameter.decorators.js';
import { OPERATOR } from '../model/account.js';
import { mapPage, type Page } from '../model/page.js';
import { withoutSecrets } from '../subscriptions/subscription-finder.js';
import { SubscriptionsService } from '../subscriptions/subscriptions.service.js';
import { TestCallsService } from '../subscriptions/test-calls.service.js';
import { AdminController } from './admin-controller.decorator.js';
import {
  CreateSubscriptionDto,
  RecoverDto,
  RecoveryDto,
  SubscriptionQuery,
  UpdateSubscriptionDto,
} from './subscription.dto.js';
import { presentSubscription, SubscriptionDto } from './subscription.presenter.js';

const AS_IT_NOW_IS = { type: SubscriptionDto, description: 'The subscription as it now is.' };

/** The operator's routes for subscriptions, of any dialect. */
@AdminController('subscriptions', 'Subscriptions')
export class SubscriptionsController {
  constructor(
    private readonly subscriptions: SubscriptionsService,
    private readonly deliveries: DeliveriesService,
    private readonly testCalls: TestCallsService,
  ) {}

  @Post()
  @ApiOperation({ summary: 'Create a subscription' })
  @ApiCreatedResponse({ type: SubscriptionDto, description: 'The subscription, with its secret.' })
  async create(@BodyOf(CreateSubscriptionDto) body: CreateSubscriptionDto): Promise<SubscriptionDto> {
    const { accountId, clientId, ...input } = body;
    return presentSubscription(await this.subscriptions.createFor({ accountId, clientId }, input));
  }

  @Get()
  @ApiOperation({ summary: 'List subscriptions, removed ones too' })
  @ApiPageOf(SubscriptionDto, 'One page, newest first, with secrets masked.')
  async list(
    @QueryOf(SubscriptionQuery) { account, ...query }: SubscriptionQuery,
  ): Promise<Page<SubscriptionDto>> {
    const page = await this.subscriptions.list(OPERATOR, { accountId: account, ...query });
    return mapPage(page, (subscription) => presentSubscription(withoutSecrets(subscription)));
  }

  @Get(':id')
  @ApiOperation({ summary: 'Read a subscription' })
  @ApiOkResponse({ type: SubscriptionDto, description: 'The subscription, with its secret.' })
  async get(@Id() id: number): Promise<SubscriptionDto> {
    return presentSubscription(await this.subscriptions.get(OPERATOR, id));
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Change, pause, resume or limit a subscription' })
  @ApiOkResponse(AS_IT_NOW_IS)
  async update(
    @Id() id: number,
    @BodyOf(UpdateSubscriptionDto) body: UpdateSubscriptionDto,
  ): Promise<SubscriptionDto> {
    return presentSubscription(await this.subscriptions.update(OPERATOR, id, body));
  }

  @Delete(':id')
  @HttpCode(204)
  @ApiOperation({ summary: 'Remove a subscription' })
  @ApiNoContentResponse({ description: 'Its open deliveries are cancelled. It can be restored.' })
  async remove(@Id() id: number): Promise<void> {
    await this.subscriptions.remove(OPERATOR, id);
  }

  @Post(':id/restore')
  @HttpCode(200)
  @ApiOperation({
    summary: 'Make a removed, disabled or suspended subscription active again, with its id and secret',
  })
  @ApiOkResponse(AS_IT_NOW_IS)
  async restore(@Id() id: number): Promise<SubscriptionDto> {
    return presentSubscription(await this.subscriptions.restore(OPERATOR, id));
  }

  @Post(':id/recover')
  @HttpCode(202)
  @ApiOperation({ summary: 'Send a subscription everything that it has missed since a time' })
  @ApiAcceptedResponse({ type: RecoveryDto, description: 'How many deliveries were queued.' })
  async recover(@Id() id: number, @BodyOf(RecoverDto) { since }: RecoverDto): Promise<RecoveryDto> {
    return { deliveries: await this.deliveries.recover(OPERATOR, id, since) };
  }

  @Post(':id/test')
  @HttpCode(200)
  @ApiOperation({ summary: 'Send one signed sample, which is not stored or retried' })
  @ApiOkResponse({ type: TestResultDto, description: 'What came of it.' })
  test(@Id() id: number): Promise<TestResultDto> {
    return this.testCalls.test(OPERATOR, id);
  }
}
