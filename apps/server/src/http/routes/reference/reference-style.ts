export const STYLE = `
:root { color-scheme: light dark; --ink: #1b262c; --soft: #55646c; --paper: #fff; --well: #f4f6f7; --line: #dde3e6; --accent: #0b6e75 }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6ecef; --soft: #a1b0b8; --paper: #1b2226; --well: #151a1d; --line: #303b41; --accent: #5ac8cf }
}
body { margin: 0 auto; padding: 24px; max-width: 960px; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper) }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: 4px 16px }
h2 { margin: 36px 0 8px }
h3 { margin: 16px 0 4px; font-size: 13px; color: var(--soft) }
code, pre { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere }
pre { margin: 0; padding: 12px; border-radius: 6px; background: var(--well); white-space: pre-wrap }
pre i, summary span { color: var(--soft); font-style: normal }
details { border-top: 1px solid var(--line) }
details > div { padding: 0 0 20px 18px }
summary { padding: 8px 0; cursor: pointer }
summary b { display: inline-block; width: 60px; color: var(--accent) }
summary span { display: block; margin-left: 76px }
th, td { padding: 2px 16px 2px 0; text-align: left; vertical-align: top }
th code { overflow-wrap: normal }
`;
