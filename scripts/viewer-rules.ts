// Writes the chart's viewer rules from the controllers' kinds. A test fails while they differ.
import fs from 'node:fs';
import { VIEWER_RULES_FILE, viewerRules } from '@/server/team/viewer-rules';

fs.writeFileSync(VIEWER_RULES_FILE, viewerRules());
