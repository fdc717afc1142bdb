// A step of the build: runs the command once, and keeps what V8 compiled for it.
import { loadBundle } from '../bin/bundle.js';

const { main, saveBytecode } = loadBundle();
await main([process.execPath, 'routescope', 'check', '--demo']);

saveBytecode();
// The demo has errors on purpose.
process.exitCode = 0;
