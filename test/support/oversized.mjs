const MILLION = 1_000_000;
const doubling = (first, next) => first + Array.from({ length: 40 }, (_, n) => next(n + 1, n)).join("\n");

/** For each file's name, its content and the limit that it goes past. */
export const oversizedFiles = () => ({
  "size.json": [" ".repeat(16 * 1024 * 1024 + 1), "16 MiB"],
  "deep.json": ["[".repeat(MILLION), "64 levels"],
  "deep.yaml": ["[".repeat(MILLION), "64 levels"],
  "deep.toml": [`a = ${"[".repeat(MILLION)}`, "64 levels"],
  "dots.toml": [`${"a.".repeat(MILLION)}a = 1`, "64 levels"],
  "deep.xml": ["<a>".repeat(MILLION), "64 levels"],
  "deep.ini": [`[${"a:".repeat(MILLION)}a]`, "64 levels"],
  "long.json": [`{"a": [${"0,".repeat(MILLION)}0]}`, "100,000"],
  "long.yaml": ["- 0\n".repeat(MILLION), "100,000"],
  "maps.yaml": [`a:\r\n${"  - b: x\r\n\r\n# note\r\n    c:\r\n    - 1\r\n".repeat(200_000)}`, "100,000"],
  "flow.yaml": [`a: [${"0,".repeat(MILLION)}]`, "100,000"],
  "flow-maps.yaml": [`a: [${"{name: x, port: 1, on: true},".repeat(200_000)}]`, "100,000"],
  "long.toml": [`a = [${"0,".repeat(MILLION)}]`, "100,000"],
  "long.xml": [`<c>${"<a/>".repeat(4 * MILLION)}</c>`, "100,000"],
  "long.ini": ["a[]=0\n".repeat(MILLION), "100,000"],
  "bomb.yaml": [doubling("a0: &a0 [x, x]\n", (n, m) => `a${n}: &a${n} [*a${m}, *a${m}]`), "aliases"],
  "bomb.env": [doubling("A0=xx\n", (n, m) => `A${n}=\${A${m}}\${A${m}}`), "16 MiB"],
});
