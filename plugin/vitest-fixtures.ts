import { inject, type TestAPI, vi, test as vitestTest } from 'vitest';
import type { ImsFixtures } from '../fixtures/session.ts';
import type { Settings } from './settings.ts';
import type { Stage } from './stage.ts';
import type { Stages } from './stages.ts';
import { stagesKey } from './stages-key.ts';

declare module 'vitest' {
  interface ProvidedContext {
    'vitest-ims': Settings;
  }
  interface TaskMeta {
    /** Tells watch mode that a test which is no profile depends on the UE. */
    imsUsesUe?: true;
  }
}

export function providedSettings(): Settings {
  const settings = inject('vitest-ims');
  if (settings) return settings;
  throw new Error(
    "vitest-ims is not set up. Add `plugins: [ims()]` to vitest.config.ts, with `import { ims } from 'vitest-ims/plugin'`.",
  );
}

/** A file that has another environment, such as jsdom, keeps it and loads the core itself. */
async function stagesHere(): Promise<Stages> {
  return (globalThis as { [stagesKey]?: Stages })[stagesKey] ?? new (await import('./stages.ts')).Stages();
}

/** The file's stage, or why there is none. A profile turns the latter into its verdict. */
export type Opened = { readonly stage: Stage } | { readonly error: unknown };

/** Vitest reads which fixtures a function needs from its first parameter, so that has to be destructured. */
export const fileTest: TestAPI<{ imsFile: Opened }> = vitestTest.extend<{ $file: { imsFile: Opened } }>({
  imsFile: [
    // biome-ignore lint/correctness/noEmptyPattern: see above
    async ({}, use) => {
      const stages = await stagesHere();
      const opened = await stages
        .open(providedSettings(), (path) => vi.importActual(path))
        .then(
          (stage): Opened => ({ stage }),
          (error: unknown): Opened => ({ error }),
        );
      await use(opened);
      if ('stage' in opened) await stages.close(opened.stage);
    },
    // Automatic, so that it is set up in the hook of worker-setup.ts.
    { scope: 'file', auto: true },
  ],
});

/** Vitest's `test`, with the fixtures `core` and `ue`. It uses the UE's first authentication and transport. */
export const test: TestAPI<ImsFixtures> = fileTest.extend<{ imsTest: ImsFixtures } & ImsFixtures>({
  imsTest: async ({ imsFile, task }, use) => {
    task.meta.imsUsesUe = true;
    if ('error' in imsFile) throw imsFile.error;
    const session = imsFile.stage.session({ name: task.name });
    try {
      await use(await session.start());
      const late = session.interruption ?? session.judgeUnsolicited();
      if (late && task.result?.state !== 'fail') throw late;
    } finally {
      await session.close();
    }
  },
  core: ({ imsTest }, use) => use(imsTest.core),
  ue: ({ imsTest }, use) => use(imsTest.ue),
}) as unknown as TestAPI<ImsFixtures>;
