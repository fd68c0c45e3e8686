import { Module } from '@nestjs/common';
import { Clock, MovableClock } from '../config/clock.js';
import { ClockController } from './clock.controller.js';
import { DemoAccounts } from './demo-accounts.js';
import { Demo } from './demo.js';
import { InboxAddress } from './inbox-address.js';
import { InboxController } from './inbox.controller.js';
import { SharedInboxModule } from './inbox.module.js';
import { TimeTravel } from './time-travel.js';

/** What the sandbox adds to the operator API. */
@Module({
  imports: [SharedInboxModule],
  controllers: [ClockController, InboxController],
  providers: [TimeTravel, InboxAddress, DemoAccounts, Demo, { provide: MovableClock, useExisting: Clock }],
})
export class SandboxModule {}
