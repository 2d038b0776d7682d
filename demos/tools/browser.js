// Builds the site, serves it on loopback and opens Chromium: for the tests and the thumbnails.
import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, extname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { viteBuild } from './build.js';

const SUB_PATH = '/some/sub-path/';
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webp': 'image/webp',
};

/** SwiftShader is the one adapter that every machine has, and it draws the same on each. */
const FLAGS = [
  ...['--enable-unsafe-webgpu', '--enable-features=Vulkan', '--use-vulkan=swiftshader'],
  ...['--use-webgpu-adapter=swiftshader', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  ...['--disable-quic', '--disable-background-networking', '--disable-component-update'],
  ...['--disable-sync', '--no-first-run'],
  // Text and charts are drawn sooner by the CPU than by a GPU that it emulates.
  ...['--disable-gpu-rasterization', '--disable-accelerated-2d-canvas'],
];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found =
    process.env.CHROMIUM ??
    ['chromium', 'chromium-browser', 'google-chrome']
      .flatMap((name) => folders.map((folder) => join(folder, name)))
      .find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or give its path in the variable CHROMIUM');
  return found;
}

const buildSite = (folder) => viteBuild('--mode', 'site', '--outDir', folder);

/** `build` fills a temporary folder, which is then served from a sub-path. */
export async function openSite(build = buildSite) {
  const folder = await mkdtemp(join(tmpdir(), 'dqgpu-site-'));
  await build(folder);
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const file = join(folder, pathname.slice(SUB_PATH.length) || 'index.html');
    const body = pathname.startsWith(SUB_PATH) && (await readFile(file).catch(() => undefined));
    response.writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(file)] ?? 'text/plain' });
    response.end(body || '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  return {
    browser,
    folder,
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    async close() {
      await browser.close();
      server.close();
      await rm(folder, { recursive: true });
    },
  };
}

export const linkOf = (problem, view = {}) =>
  `#v1.${deflateSync(JSON.stringify({ problem, view })).toString('base64url')}`;

/** Goes to an address of the playground without a reload, which keeps its compiled kernels. */
export async function follow(page, url) {
  if (page.url() === 'about:blank') await page.goto(url);
  else {
    await page.evaluate((address) => {
      document.getElementById('title').textContent = '';
      history.pushState(null, '', address);
      dispatchEvent(new PopStateEvent('popstate'));
    }, url);
  }
  await page.waitForFunction(
    () =>
      document.body.dataset.state !== 'loading' &&
      (document.getElementById('title').textContent || document.querySelector('.notice.error')),
  );
}
