import { z } from 'zod';
import { textSchema } from './common.ts';

/** No colon, which Basic authentication could not carry. */
export const usernameSchema = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@+-]{0,63}$/u, 'Use up to 64 letters, digits and . _ @ + -');

export const passwordSchema = z.string().min(8, 'A password needs at least 8 characters').max(1000);

export const userSchema = z.object({ username: z.string(), admin: z.boolean() });
export type UserInfo = z.infer<typeof userSchema>;

export const statusSchema = z.object({ user: userSchema.nullable() });

export const loginSchema = z.object({ username: textSchema.max(1000), password: z.string().max(1000) });

export const loginReplySchema = z.object({ token: z.string(), user: userSchema });
export type LoginReply = z.infer<typeof loginReplySchema>;

export const newUserSchema = z.strictObject({
  username: usernameSchema,
  password: passwordSchema,
  admin: z.boolean().optional(),
});
export type NewUser = z.infer<typeof newUserSchema>;
