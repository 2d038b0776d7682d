/** Finds the device and makes the view, at the start and again whenever the device is lost. */
import { requestDevice } from '../../src/index.js';
import { FieldView } from '../../src/view/index.js';
import type { App } from './app.js';
import { byId, messageOf } from './dom.js';

/** A device that is lost this often within a minute is given up. */
const MOST_LOSSES = 3;
/** Milliseconds that a driver gets to come back. */
const RESPITE = 300;

export async function connectGraphics(app: App, losses: readonly number[] = []): Promise<void> {
  const { stage, notices } = app;
  const isGivenUp = losses.length >= MOST_LOSSES;
  const device = isGivenUp ? undefined : await requestDevice().catch(() => undefined);
  if (!device) {
    const cause = isGivenUp ? 'The GPU keeps failing' : 'This browser has no WebGPU';
    notices.show('device', { text: `${cause}, so problems run on the CPU, on smaller grids.` });
  } else if (losses.length > 0) {
    notices.show('device', {
      text: 'The GPU device was lost. The problem has started again on a new one.',
    });
  }
  const view = await FieldView.create(byId('view'), device).catch((error): undefined => {
    notices.show('view', {
      text: `Nothing can be drawn here: ${messageOf(error)}`,
      level: 'error',
    });
  });
  stage.attach(view, device);

  void device?.lost.then(async () => {
    stage.settings.pose = view?.pose;
    stage.present(undefined);
    stage.attach(undefined);
    view?.dispose();
    await new Promise((resume) => setTimeout(resume, RESPITE));
    const now = Date.now();
    await connectGraphics(app, [...losses.filter((time) => now - time < 60_000), now]);
    if (stage.view && stage.settings.pose) stage.view.pose = stage.settings.pose;
    app.resume();
  });
}
