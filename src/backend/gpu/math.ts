/** The functions that a shader's expressions call. Compile time grows with the text, so rare ones are left out. */
import besselSource from '../../../shaders/bessel.wgsl?raw';
import mathSource from '../../../shaders/math.wgsl?raw';
import fitsSource from '../../../shaders/special-fits.wgsl?raw';
import specialSource from '../../../shaders/special.wgsl?raw';

const RARE = [
  [/\bdq_(erfc?|asinh|cbrt)\(/, specialSource],
  [/\bdq_bessel/, besselSource],
] as const;

export function mathFor(code: string): string {
  const rare = RARE.flatMap(([call, source]) => (call.test(code) ? source : []));
  return [mathSource, ...(rare.length > 0 ? [fitsSource] : []), ...rare].join('\n');
}
