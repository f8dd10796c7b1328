import { z } from 'zod';
import { PROMPTS } from './provider-dialects.ts';

export const startSignInSchema = z
  .strictObject({
    code_challenge: z
      .string()
      .regex(/^[\w-]{43}$/, 'Must be the SHA-256 of the verifier in base64url, without padding')
      .describe('PKCE: the SHA-256 of a random `code_verifier`, in base64url without padding.'),
    prompt: z
      .enum(PROMPTS)
      .optional()
      .describe(
        'Asks the provider not to sign the last user straight back in. One that takes only the other value gets that.',
      ),
  })
  .meta({ id: 'StartSignIn' });

export const authorizationSchema = z
  .object({
    authorization_url: z.url().describe('Send the browser here. It returns to `/auth/callback?code=…&state=…`.'),
    state: z.string().describe('Keep it with the verifier, and check that the callback brings the same.'),
  })
  .meta({ id: 'Authorization' });

export const loginSchema = z
  .strictObject({
    code: z.string().min(1).max(4096),
    state: z.string().min(1).max(2048),
    code_verifier: z.string().regex(/^[\w.~-]{43,128}$/, 'Must be 43 to 128 of the characters A-Z a-z 0-9 - . _ ~'),
    use_cookie: z
      .boolean()
      .default(false)
      .describe("For pages on this service's origin: the refresh token goes into an HttpOnly cookie, not the body."),
  })
  .meta({ id: 'Login' });

export const refreshTokenSchema = z
  .strictObject({ refresh_token: z.string().min(1).max(2048).optional().describe('Leave out to use the cookie.') })
  .meta({ id: 'RefreshToken' });

export const sessionSchema = z
  .object({
    access_token: z.string().describe('Send as `Authorization: Bearer <token>`.'),
    token_type: z.literal('Bearer'),
    expires_in: z.int().describe('Seconds for which the access token works.'),
    refresh_token: z.string().nullable().describe('Replaces the one you had. Null when it is in the cookie.'),
  })
  .meta({ id: 'Session' });

export type StartSignInDto = z.infer<typeof startSignInSchema>;
export type AuthorizationDto = z.infer<typeof authorizationSchema>;
export type LoginDto = z.infer<typeof loginSchema>;
export type RefreshTokenDto = z.infer<typeof refreshTokenSchema>;
export type SessionDto = z.infer<typeof sessionSchema>;
