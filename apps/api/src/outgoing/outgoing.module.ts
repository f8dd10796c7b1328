import { Module } from '@nestjs/common';
import { API_CONFIG, type ApiConfig } from '../api-config.ts';
import { systemNetwork } from './network.ts';
import { OutgoingHttp } from './outgoing-http.ts';

@Module({
  providers: [
    {
      provide: OutgoingHttp,
      inject: [API_CONFIG],
      useFactory: (config: ApiConfig) => new OutgoingHttp(systemNetwork, config.OUTGOING_ALLOW_LOOPBACK),
    },
  ],
  exports: [OutgoingHttp],
})
export class OutgoingModule {}
