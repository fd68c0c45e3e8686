import { Module } from '@nestjs/common';
import { Clock, MovableClock } from '../config/clock.js';
import { ClockController } from './clock.controller.js';
import { TimeTravel } from './time-travel.js';

/** What the sandbox adds to the operator API. */
@Module({
  controllers: [ClockController],
  providers: [TimeTravel, { provide: MovableClock, useExisting: Clock }],
})
export class SandboxModule {}
