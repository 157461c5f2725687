// Compiles proto/**/*.proto to proto/generated/messages.js and its types.
import { execFileSync } from 'node:child_process';
import { filesUnder, makeIfStale } from '../build-cache.js';

export default async function compileMessages() {
  const definitions = filesUnder('proto', /\.proto$/);
  if (definitions.length === 0) return;
  const output = 'proto/generated/messages.js';
  const unused = ['create', 'verify', 'convert', 'service', 'delimited', 'typeurl'].map(
    (part) => `--no-${part}`,
  );
  const flags = ['-t', 'static-module', '-w', 'esm', '--dts', ...unused, '-p', 'proto', '-o', output];
  await makeIfStale(output, [...definitions, 'scripts/build-steps/proto.js'], () =>
    execFileSync(process.execPath, ['node_modules/protobufjs-cli/bin/pbjs', ...flags, ...definitions], {
      stdio: 'inherit',
    }),
  );
}
