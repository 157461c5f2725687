// Writes the files that derive from others. With --check, it fails if one is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as prettier from 'prettier';
import YAML from 'yaml';
import { buildDashboard } from './grafana/dashboard.js';

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const rule = {
  apiVersion: 'monitoring.coreos.com/v1',
  kind: 'PrometheusRule',
  metadata: { name: 'keybound' },
  spec: YAML.parse(readFileSync(pathOf('deploy/prometheus/alerts.yml'), 'utf8')),
};
const contents = {
  'deploy/grafana/keybound.json': JSON.stringify(buildDashboard()),
  'k8s/components/prometheus-operator/rules.yaml':
    '# Made by deploy/generate.js from deploy/prometheus/alerts.yml.\n' +
    YAML.stringify(rule, { lineWidth: 0 }),
};

for (const [name, content] of Object.entries(contents)) {
  const filepath = pathOf(name);
  const text = await prettier.format(content, { ...(await prettier.resolveConfig(filepath)), filepath });
  if (!process.argv.includes('--check')) {
    writeFileSync(filepath, text);
  } else if (readFileSync(filepath, 'utf8') !== text) {
    console.error(`${name} is out of date: run node deploy/generate.js`);
    process.exitCode = 1;
  }
}
