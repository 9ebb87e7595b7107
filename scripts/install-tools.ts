import { installChromium } from './tools/chromium';
import { installClaude } from './tools/claude';
import { installCodeServer } from './tools/code-server';

installChromium();
installCodeServer();
installClaude();
