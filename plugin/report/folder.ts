import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeEspKeys, writePcapng } from '../../matchers/capture/write.ts';
import type { Requirement } from '../../matchers/trace/finding.ts';
import type { ProfileResult } from '../result.ts';
import type { Waiver } from '../waivers.ts';
import type { Markup } from './markup.ts';
import { drawPage } from './page.ts';
import { showProfile } from './page-profile.ts';
import { unpack } from './record.ts';
import { byId, countVerdicts, RESULTS_VERSION, type ReportedProfile, type Results, tally, useOf } from './results.ts';

/** One test, as its worker reported it. */
export interface Reported {
  readonly result: ProfileResult;
  /** What `pack` made of its trace. */
  readonly record?: string | undefined;
}

interface Written {
  readonly result: ProfileResult;
  readonly profile: ReportedProfile;
  readonly met: readonly Requirement[];
  readonly section: Markup;
}

function keysFileOf(capture: string): string {
  return capture.replace(/\.pcapng$/, '.esp_sa');
}

/** `ims-report/`. Between the runs of watch mode it writes again only what has changed. */
export class ReportFolder {
  readonly #path: string;
  #written = new Map<string, Written>();
  /** The capture files that the last `results.json` names. Nothing else in the folder is ours to remove. */
  #captures: readonly string[];

  constructor(path: string) {
    this.#path = path;
    this.#captures = this.#earlierCaptures();
  }

  /** Writes one test's own files at once, so that this work overlaps with the tests that still run. */
  add(test: Reported, name = test.result.id): Written {
    const known = this.#written.get(name);
    if (known?.result === test.result) return known;
    const record = test.record === undefined ? undefined : unpack(test.record);
    const capture = record && `${name}.pcapng`;
    if (record && capture) {
      this.#save(capture, writePcapng(record.trace));
      if (record.trace.espKeys.length > 0) this.#save(keysFileOf(capture), writeEspKeys(record.trace));
      else if (this.#captures.includes(capture)) this.#remove(keysFileOf(capture));
    }
    const met = record?.met ?? [];
    const profile = { ...test.result, met: met.map(({ id }) => id), capture };
    const written = { result: test.result, profile, met, section: showProfile(profile, name, record) };
    this.#written.set(name, written);
    return written;
  }

  write(tests: readonly Reported[], waivers: readonly Waiver[]): void {
    const seen = new Map<string, number>();
    const written = tests
      .toSorted((a, b) => byId(a.result, b.result))
      .map((test) => {
        // A user's copy of a bundled profile has the same id, and must not take its files.
        const count = (seen.get(test.result.id) ?? 0) + 1;
        seen.set(test.result.id, count);
        return this.add(test, count === 1 ? test.result.id : `${test.result.id}~${count}`);
      });
    const profiles = written.map(({ profile }) => profile);
    const results: Results = {
      version: RESULTS_VERSION,
      verdicts: countVerdicts(profiles),
      profiles,
      requirements: tally(written),
      waivers: waivers.map((waiver) => useOf(waiver, profiles)),
    };
    this.#save('results.json', `${JSON.stringify(results, null, 2)}\n`);
    this.#save(
      'index.html',
      drawPage(
        results,
        written.map(({ section }) => section),
      ),
    );

    const captures = new Set(profiles.flatMap(({ capture }) => capture ?? []));
    for (const stale of this.#captures.filter((capture) => !captures.has(capture))) {
      this.#remove(stale);
      this.#remove(keysFileOf(stale));
    }
    this.#captures = [...captures];
    this.#written = new Map([...this.#written].filter(([, each]) => written.includes(each)));
  }

  #earlierCaptures(): string[] {
    try {
      const { profiles } = JSON.parse(readFileSync(join(this.#path, 'results.json'), 'utf8')) as Results;
      return profiles.flatMap(({ capture }) => (capture?.endsWith('.pcapng') ? [basename(capture)] : []));
    } catch {
      return [];
    }
  }

  #save(name: string, content: string | Uint8Array): void {
    mkdirSync(this.#path, { recursive: true });
    writeFileSync(join(this.#path, name), content);
  }

  #remove(name: string): void {
    rmSync(join(this.#path, name), { force: true });
  }
}
