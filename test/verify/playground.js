/** The long forms of the playground's tests. */
import { afterAll, beforeAll, describe, test } from 'vitest';
import { expectToStart, IDS, SMALL } from '../playground/gallery.js';
import { useSite } from '../playground/harness.js';
import { expectNoLeaks } from '../playground/leaks.js';

const site = useSite();

describe('in the gallery', () => {
  let user;
  beforeAll(async () => void (user = await site.visitor(SMALL)));
  afterAll(() => user.page.close());

  test.each(IDS)('%s starts', (id) => expectToStart(user, id));
});

test('fifty switches of problem leak no GPU memory and no worker', () =>
  expectNoLeaks(site, { width: 340, height: 500 }, 10));
