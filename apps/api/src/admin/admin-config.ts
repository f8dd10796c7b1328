import { z } from 'zod';

const cents = (usual: number): z.ZodDefault<z.ZodCoercedNumber> => z.coerce.number().min(0).default(usual);

export const adminConfigShape = {
  COMPUTE_CENTS_PER_HOUR: cents(52.6).describe(
    "What an hour of a separation worker costs you, for the admin's cost figures.",
  ),
  MEDIA_CENTS_PER_HOUR: cents(3.3).describe("The same for one of a media worker's slots."),
  STORAGE_CENTS_PER_GB_MONTH: cents(2.3).describe('The same for keeping a gigabyte in the bucket for 30 days.'),
};
