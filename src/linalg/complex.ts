/** A complex number as a plain value. */

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
