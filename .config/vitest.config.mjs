import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 180_000,
    unstubEnvs: true,
    // Node itself loads the built package, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
