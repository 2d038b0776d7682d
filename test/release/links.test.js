import { expect, test } from 'vitest';
import { decodeLink } from '../../demos/playground/sharing/link.ts';
import { fixtureJson } from './measure.js';

// Later settings may be added to what a link gives.
test.each(Object.entries(fixtureJson('links/expected.json')))(
  'link %# of the release gives its text and settings',
  async (link, shared) => {
    expect(await decodeLink(link)).toMatchObject(shared);
  },
);
