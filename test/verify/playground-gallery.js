import { beforeAll, test } from 'vitest';
import { expectToStart, IDS, SMALL } from '../playground/gallery.js';
import { useSite } from '../playground/harness.js';

const site = useSite();
let user;
beforeAll(async () => void (user = await site.visitor(SMALL)));

test.each(IDS)('%s starts', (id) => expectToStart(user, id));
