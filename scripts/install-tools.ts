import { installAgents } from './tools/agents';
import { installChromium } from './tools/chromium';
import { installCodeServer } from './tools/code-server';

installChromium();
installCodeServer();
installAgents();
