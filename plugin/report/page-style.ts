import type { Markup } from './markup.ts';

export const pageStyle: Markup = {
  markup: `
:root { --ink: #1f2933; --quiet: #5c6874; --line: #dde2e7; --wash: #f5f7f9; color-scheme: light; }
* { box-sizing: border-box; }
body { margin: 0; padding: 24px 32px 64px; color: var(--ink); background: #fff; font: 14px/1.5 system-ui, sans-serif; }
main { max-width: 760px; }
h1 { margin: 0 0 12px; font-size: 22px; }
h2 { margin: 28px 0 8px; font-size: 16px; }
h3 { margin: 18px 0 4px; font-size: 14px; color: var(--quiet); }
a { color: #1565c0; }
code, pre { font: 12px/1.45 ui-monospace, Menlo, Consolas, monospace; overflow-wrap: anywhere; }
pre { margin: 0; white-space: pre-wrap; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 16px; margin: 12px 0; }
dt, .quiet { color: var(--quiet); }
dd { margin: 0; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 4px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { color: var(--quiet); font-weight: 500; }
.number { text-align: right; }
.notice { padding: 8px 12px; border-left: 3px solid #b26a00; background: #fff6e5; }
.badge { padding: 1px 8px; border-radius: 10px; font-size: 12px; font-weight: 600; white-space: nowrap; }
.counts .badge { margin-right: 6px; padding: 4px 12px; border-radius: 14px; font-size: 14px; }
.pass { color: #1b6e35; background: #e3f4e8; }
.fail { color: #b71c1c; background: #fdeaea; }
.inconclusive, .warning, .waived { color: #8a5200; background: #fff1d6; }
.not-applicable, .unchecked { color: var(--quiet); background: #eceff2; }
details { border-bottom: 1px solid var(--line); }
summary { padding: 6px 0; cursor: pointer; }
details > div { padding: 0 0 12px 16px; }
details details { border: 0; }
.finding { margin: 6px 0; padding: 8px 12px; border-radius: 4px; background: var(--wash); }
.finding dl { margin: 4px 0 0; }
svg { max-width: 100%; height: auto; }
svg a:hover rect:first-child, svg a:focus rect:first-child { fill: #e8f0fb; }
.message { display: none; position: fixed; inset: 0 0 0 auto; width: max(420px, 100vw - 820px); max-width: 100vw;
  padding: 24px; overflow: auto; border-left: 1px solid var(--line); background: var(--wash); }
.message:target { display: block; }
.message h4 { margin: 0; font-size: 16px; }
.message > a { float: right; }
`,
};
