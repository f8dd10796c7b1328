import { Injectable } from '@nestjs/common';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { TransferSlots } from '../separate/transfer-slots.ts';

/** For bytes that pass straight through the API. They hold no part in memory, so there can be many. */
@Injectable()
export class RelaySlots extends TransferSlots {
  constructor(@InjectConfig() config: ApiConfig) {
    super(config.COMPAT_MAX_TRANSFERS);
  }
}
