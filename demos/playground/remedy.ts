/** What one click can do about a run that has failed. */
import { brief, NumericalError } from '../../src/errors.js';
import type { App } from './app.js';
import type { Action } from './panels/notices.js';

export function remedyFor(error: unknown, app: App): Action {
  const { stage } = app;
  const { clock, method } = stage.subject ?? {};
  const restart = { label: 'Start again', run: () => stage.play(true) };
  const isBlowUp = error instanceof NumericalError && clock;
  if (isBlowUp && method?.step !== 'auto') {
    return { label: 'Use an automatic step', run: () => app.rewrite(['time', 'step'], 'auto') };
  }
  if (app.hasMovedSliders)
    return { label: 'Put the sliders back', run: () => app.restoreParameters() };
  if (!isBlowUp) return restart;
  const lasted = clock.time - clock.start;
  if (stage.wasPainted || !lasted) return restart;
  // With an automatic step the solution itself is unbounded, and can only be followed up to there.
  const digits = 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(clock.start / lasted))));
  const end = brief(clock.start + 0.95 * lasted, digits);
  return {
    label: `End at t = ${end}, before it`,
    run() {
      stage.settings.atEnd = 'stop';
      app.rewrite(['time', 'end'], end);
    },
  };
}
