// Puts baresip behind the HTTP protocol of vitest-ims.
//   node server.mjs 8080
//   IMS_UE=http://127.0.0.1:8080 npx vitest run
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';

const declaration = { standard: 'sip', auth: ['digest'], transports: ['udp', 'tcp'], timers: 'rfc3261' };

const bracketed = (address) => (address.includes(':') ? `[${address}]` : address);

/** The UE of the test that is running. */
let ue;

function configure(folder, address) {
  const lines = [
    `sip_listen ${bracketed(address)}:0`,
    `net_interface ${address}`,
    'module_path /usr/lib/baresip/modules',
    ...['player', 'source', 'alert'].map((use) => `audio_${use} aubridge,${use === 'alert' ? use : 'loop'}`),
    ...['stdio', 'g711', 'aubridge'].map((name) => `module ${name}.so`),
    'module_app menu.so',
  ];
  writeFileSync(join(folder, 'config'), `${lines.join('\n')}\n`);
}

async function start({ core, subscriber, ue: { address } }) {
  // A run that was cut short sent no /stop.
  await stop();
  const folder = mkdtempSync(join(tmpdir(), 'baresip-'));
  configure(folder, address);
  const child = spawn('baresip', ['-f', folder]);
  child.stdin.on('error', () => {});
  const account = [
    `<${subscriber.publicId};transport=${core.transport}>;regint=3600`,
    `auth_user=${subscriber.privateId};auth_pass="${subscriber.password}"`,
    `outbound="sip:${bracketed(core.host)}:${core.port};transport=${core.transport}"`,
  ].join(';');
  const closed = new Promise((resolve) => child.on('close', (code, signal) => resolve(signal ?? `code ${code}`)));
  const self = { child, folder, account, closed, backlog: [] };
  ue = self;
  const report = (event) => (self.events ? self.events.write(event) : self.backlog.push(event));
  const tell = (event) => report(`${JSON.stringify(event)}\n`);
  await new Promise((resolve, reject) => {
    child.on('error', reject);
    closed.then((how) => {
      if (ue === self) tell({ crashed: `baresip ended with ${how}` });
      reject(new Error(`baresip ended with ${how}: ${self.backlog.join('')}`));
    });
    for (const input of [child.stdout, child.stderr]) {
      createInterface({ input }).on('line', (line) => {
        tell({ log: line });
        if (line.includes('baresip is ready')) resolve();
      });
    }
  });
  return { events: true };
}

async function stop() {
  if (!ue) return;
  const { child, closed, folder, events } = ue;
  ue = undefined;
  child.kill('SIGKILL');
  await closed;
  events?.end();
  rmSync(folder, { recursive: true, force: true });
}

/** Types one line at baresip's console. */
function type(line) {
  if (/[\r\n]/.test(line)) throw new Error('A value holds a line break.');
  ue.child.stdin.write(`${line}\n`);
}

const routes = {
  'GET /': () => declaration,
  'POST /start': start,
  'POST /stop': stop,
  'POST /register': () => type(`/uanew ${ue.account}`),
  'POST /dial': ({ uri }) => type(`/dial ${uri}`),
  'POST /answer': () => type('/accept'),
  'POST /reject': () => type('/hangup'),
  'POST /hang-up': () => type('/hangup'),
  'POST /send-options': ({ uri }) => type(`/options ${uri}`),
};

const server = createServer(async (request, response) => {
  const reply = (status, body = {}) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  const route = `${request.method} ${request.url}`;
  // A browser sends Origin, and a web page has no business here.
  if (request.headers.origin) return reply(403);
  if (route === 'GET /events' && ue) {
    ue.events = response.writeHead(200, { 'content-type': 'application/x-ndjson' });
    return response.write(ue.backlog.splice(0).join(''));
  }
  if (!routes[route]) return reply(501, { error: `This server has no ${route}.` });
  try {
    reply(200, await routes[route](JSON.parse((await text(request)) || '{}')));
  } catch (error) {
    reply(500, { error: error.message });
  }
});

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop().then(() => process.exit()));

await once(server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1'), 'listening');
console.log(`http://127.0.0.1:${server.address().port}`);
