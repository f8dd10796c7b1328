import { z } from 'zod';
import { UploadStatus } from '#platform';
import { timestamp, userText } from '../http/parameters.ts';

export const MAX_PARTS = 10_000;

const partNumber = z.int().min(1).max(MAX_PARTS);

const uploadedPartSchema = z.object({
  part_number: partNumber,
  etag: z
    .string()
    .regex(/^"?[\w-]{1,128}"?$/, 'Not an ETag')
    .describe('The `ETag` header that storage answered the PUT with.'),
});

export const initializeUploadSchema = z.strictObject({
  filename: userText(1024),
  size_bytes: z.int().min(0).describe('The exact size. Storage refuses parts that do not add up to it.'),
  content_type: userText(255).optional().describe('Recorded only: the probe goes by the bytes.'),
});

export const signPartsSchema = z.strictObject({
  part_numbers: z.array(partNumber).min(1).max(MAX_PARTS).optional().describe('By default, every part.'),
});

export const completeUploadSchema = z.strictObject({ parts: z.array(uploadedPartSchema).max(MAX_PARTS) });

export const uploadSchema = z
  .object({
    upload_id: z.uuid(),
    status: z.enum(UploadStatus),
    filename: z.string(),
    size_bytes: z.int(),
    part_size_bytes: z.int().describe('The size of every part but the last.'),
    parts: z
      .array(z.object({ part_number: partNumber, size_bytes: z.int(), url: z.url(), expires_at: timestamp() }))
      .describe('Parts to send: PUT the bytes to each URL, with no Authorization header.'),
    uploaded_parts: z.array(uploadedPartSchema).describe('Parts that storage already holds.'),
    expires_at: timestamp().describe('When the upload is aborted if it is still open.'),
  })
  .meta({ id: 'Upload' });

export type InitializeUploadDto = z.infer<typeof initializeUploadSchema>;
export type SignPartsDto = z.infer<typeof signPartsSchema>;
export type CompleteUploadDto = z.infer<typeof completeUploadSchema>;
export type UploadDto = z.infer<typeof uploadSchema>;
