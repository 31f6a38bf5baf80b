import { createServer, type Server, type Socket } from 'node:net';
import { createInterface, emitKeypressEvents, type Key } from 'node:readline';
import type { Answer, Question } from '../fixtures/ue/drivers/manual-line.ts';

interface Asked extends Question {
  readonly socket: Socket;
}

type KeyListener = (text: string | undefined, key: Key) => void;

const answers: Readonly<Record<string, Answer>> = { return: 'done', n: 'cannot' };

export function hasTerminal(): boolean {
  return !!process.stdin.isTTY && !!process.stdout.isTTY;
}

/**
 * Puts the workers' questions to the person, one at a time. It lives in the main process: there Vitest's reporter
 * keeps whole lines of standard output above what it redraws, and the keys can be taken from watch mode.
 */
export class Terminal {
  readonly #server: Server;
  readonly #queue: Asked[] = [];
  #shownSetUp: string | undefined;
  #giveBackKeys: (() => void) | undefined;

  constructor(path: string) {
    this.#server = createServer((socket) => this.#accept(socket)).unref();
    // A run that asks nothing does not need the socket, and the driver says when it is missing.
    this.#server.on('error', () => {}).listen(path);
  }

  /** The keys are held until the run ends, since in watch mode an Enter that comes late would cancel it. */
  endRun(): void {
    this.#giveBackKeys?.();
    this.#giveBackKeys = undefined;
    this.#shownSetUp = undefined;
  }

  close(): void {
    this.endRun();
    for (const { socket } of this.#queue.splice(0)) socket.destroy();
    this.#server.close();
  }

  #accept(socket: Socket): void {
    const lines = createInterface({ input: socket }).on('error', () => {});
    lines.once('line', (line) => {
      const asked: Asked = { ...(JSON.parse(line) as Question), socket };
      lines.once('close', () => this.#drop(asked));
      if (this.#queue.push(asked) === 1) this.#show(asked);
    });
  }

  #show({ setUp, text }: Asked): void {
    this.#giveBackKeys ??= this.#takeKeys();
    if (setUp !== this.#shownSetUp) process.stdout.write(`\n${setUp}\n`);
    this.#shownSetUp = setUp;
    process.stdout.write(
      `\n▶ ${text}\n  The test goes on when the device sends. Enter: done, but it sent nothing. n: it cannot do this.\n`,
    );
  }

  #drop(asked: Asked): void {
    const index = this.#queue.indexOf(asked);
    if (index >= 0) this.#queue.splice(index, 1);
    if (index === 0 && this.#queue[0]) this.#show(this.#queue[0]);
  }

  #onKey({ name = '', ctrl }: Key): void {
    const [asked] = this.#queue;
    const answer = answers[name];
    if (ctrl && name === 'c') {
      this.endRun();
      process.kill(process.pid, 'SIGINT');
    } else if (asked && answer && !ctrl) {
      asked.socket.end(`${answer}\n`);
      this.#drop(asked);
    }
  }

  #takeKeys(): () => void {
    const { stdin } = process;
    const others = stdin.listeners('keypress') as KeyListener[];
    const [wasRaw, wasFlowing] = [stdin.isRaw, stdin.readableFlowing];
    const listener: KeyListener = (_, key) => this.#onKey(key);
    emitKeypressEvents(stdin);
    stdin.on('keypress', listener).setRawMode(true).resume();
    for (const other of others) stdin.off('keypress', other);
    return () => {
      for (const other of others) stdin.on('keypress', other);
      stdin.off('keypress', listener).setRawMode(wasRaw);
      if (!wasFlowing) stdin.pause();
    };
  }
}
