// The script of the manual's pages.
import { followTheme } from './shell/theme.js';

followTheme();
