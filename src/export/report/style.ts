/** The class names in charts are Vega's: a layer's name with "_marks", and the roles of an axis. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #1b2029; --muted: #5c6675; --line: #e2e5ea; --short: #a8430c;
  --blend: #1b2029 18%;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #111419; --card: #1a1e25; --ink: #e7eaef; --muted: #9aa4b3; --line: #2c323c; --short: #ffab70;
    --blend: #fff 22%;
  }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif }
main { max-width: 1320px; margin: auto; padding: 40px 20px 64px }
h1, h2, h3, p, dl, dd, figure { margin: 0 }
h1, h3, dt, tbody th { overflow-wrap: anywhere }
h1 { font-size: 30px; line-height: 1.2; letter-spacing: -.02em }
h2 { font-size: 19px; margin: 36px 0 4px }
h3 { font-size: 16px }
p, dt, small, thead th { color: var(--muted); font-weight: 400 }
a { color: inherit; text-decoration-color: var(--muted); text-underline-offset: 3px }
.card, dl div { background: var(--card); border: 1px solid var(--line); border-radius: 10px }
.card { margin-top: 14px; padding: 16px 20px; break-inside: avoid }
header { display: flex; flex-wrap: wrap; align-items: start; gap: 14px; margin-top: 24px }
header img { flex: 3 1 480px; min-width: 0; max-width: min(100%, 760px); border: 1px solid var(--line); border-radius: 10px }
dl { flex: 1 1 300px; display: grid; grid-template-columns: repeat(auto-fit, minmax(min(220px, 45%), 1fr)); gap: 14px }
dl div { padding: 12px 20px }
dt, thead th, small { font-size: 13px }
dd { font-size: 24px; font-weight: 600 }
.table { overflow: auto; max-height: 640px; padding: 0 }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 8px 12px; text-align: right; white-space: nowrap }
tr > :first-child { padding-left: 20px }
tr > :last-child { padding-right: 20px }
tr > :nth-child(-n + 2) { text-align: left }
tbody tr { border-top: 1px solid var(--line) }
tbody th { font-weight: 500; white-space: normal; min-width: 180px }
thead th { position: sticky; top: 0; background: var(--card) }
.short { color: var(--short); font-weight: 600 }
[style] { --tint: color-mix(in oklab, var(--own), var(--blend)) }
.dot { display: inline-block; width: 11px; height: 11px; margin-right: 8px; border-radius: 50%;
  background: var(--own); box-shadow: 0 0 0 1px var(--line) }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); gap: 24px 28px; margin-top: 12px }
figcaption { font-size: 13px; font-weight: 600 }
figure small { display: block }
figure > small { text-align: center; padding-left: 22px }
figcaption small { min-height: 1.5em }
svg { display: block; width: 100%; height: auto; overflow: visible }
svg text { fill: var(--muted); font-family: inherit }
svg line { stroke: var(--muted) }
.role-axis-grid line { stroke: var(--line) }
.bars_marks path { fill: var(--tint); fill-opacity: .72; stroke: var(--card); stroke-width: .8 }
.whiskers_marks line { stroke: var(--ink); opacity: .7 }
.band_marks path { fill: var(--tint); opacity: .25 }
.curve_marks path { stroke: var(--tint); stroke-width: 2.2; stroke-linejoin: round }
.baseline_marks path { stroke: var(--ink); stroke-width: 1.5; stroke-dasharray: 5 4; opacity: .85 }
@media print { .table { max-height: none } }
`;
