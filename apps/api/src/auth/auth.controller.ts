import { Body, Controller, Req, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { Route } from '../http/route.decorator.ts';
import {
  type AuthorizationDto,
  authorizationSchema,
  type LoginDto,
  loginSchema,
  type RefreshTokenDto,
  refreshTokenSchema,
  type SessionDto,
  sessionSchema,
  type StartSignInDto,
  startSignInSchema,
} from './auth.dto.ts';
import { bearerTokenOf } from './authentication.service.ts';
import { assertUncapped, type Caller, CurrentCaller } from './caller.ts';
import { SessionCookie } from './session-cookie.ts';
import { SessionsService, type SessionTokens } from './sessions.service.ts';
import { SignInService } from './sign-in.service.ts';

@ApiTags('Sign-in')
@Controller()
export class AuthController {
  constructor(
    private readonly signIn: SignInService,
    private readonly sessions: SessionsService,
    private readonly cookie: SessionCookie,
  ) {}

  @Route('POST /v1/auth/oauth/start', {
    id: 'startSignIn',
    access: 'public',
    summary: 'Begin signing in',
    answers: { 200: { description: 'Where to send the browser.', schema: authorizationSchema } },
  })
  start(@Body({ schema: startSignInSchema }) body: StartSignInDto): Promise<AuthorizationDto> {
    return this.signIn.start(body);
  }

  @Route('POST /v1/auth/oauth/login', {
    id: 'login',
    access: 'public',
    summary: "Trade the provider's code for a session",
    description: 'The first sign-in creates the account.',
    answers: { 200: { description: 'The session.', schema: sessionSchema } },
    errors: ['sign_in_failed', 'forbidden', 'account_suspended'],
  })
  async login(
    @Body({ schema: loginSchema }) body: LoginDto,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<SessionDto> {
    if (body.use_cookie) this.cookie.assertSameOrigin(request);
    const tokens = await this.signIn.finish(body);
    // Once its cookie is overwritten, nobody could sign out of the browser's earlier session.
    const replaced = body.use_cookie && this.cookie.read(request);
    if (replaced) await this.sessions.end('refresh', replaced);
    return this.deliver(tokens, body.use_cookie, reply);
  }

  @Route('POST /v1/auth/refresh', {
    id: 'refreshSession',
    access: 'public',
    summary: 'Renew a session',
    description: 'The new refresh token comes back the way the old one came. Using a replaced one ends the session.',
    answers: { 200: { description: 'New tokens.', schema: sessionSchema } },
    errors: ['unauthorized', 'forbidden', 'account_suspended'],
  })
  async refresh(
    @Body({ schema: refreshTokenSchema }) body: RefreshTokenDto,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<SessionDto> {
    const token = body.refresh_token ?? this.cookie.read(request);
    if (!token) throw new StemhouseError('unauthorized', 'Send a refresh_token or the session cookie, or sign in.');
    const inCookie = body.refresh_token === undefined;
    return this.deliver(await this.sessions.refresh(token, { sharedByTabs: inCookie }), inCookie, reply);
  }

  @Route('POST /v1/auth/logout', {
    id: 'logout',
    access: 'public',
    summary: 'End a session',
    description: 'Name it by refresh token, cookie or access token. All its tokens stop working at once.',
    answers: { 204: { description: 'The session has ended, or had already.' } },
    errors: ['forbidden'],
  })
  async logout(
    @Body({ schema: refreshTokenSchema }) body: RefreshTokenDto,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<void> {
    const refreshToken = body.refresh_token ?? this.cookie.read(request);
    const accessToken = bearerTokenOf(request);
    if (refreshToken) await this.sessions.end('refresh', refreshToken);
    if (accessToken) await this.sessions.end('access', accessToken);
    if (refreshToken && body.refresh_token === undefined) this.cookie.clear(reply);
  }

  @Route('DELETE /v1/me/sessions', {
    id: 'endAllSessions',
    access: 'user',
    summary: 'Sign out everywhere',
    description: 'Ends the sessions on all your devices, this one too. API keys keep working.',
    answers: { 204: { description: 'No access or refresh token of yours works any more.' } },
    errors: ['forbidden'],
  })
  endAll(@CurrentCaller() caller: Caller): Promise<void> {
    assertUncapped(caller, 'end sessions');
    return this.sessions.endAll(caller.userId);
  }

  private deliver(tokens: SessionTokens, inCookie: boolean, reply: FastifyReply): SessionDto {
    if (inCookie) this.cookie.write(reply, tokens.refreshToken, tokens.sessionEndsAt);
    return {
      access_token: tokens.accessToken,
      token_type: 'Bearer',
      expires_in: tokens.accessSeconds,
      refresh_token: inCookie ? null : tokens.refreshToken,
    };
  }
}
