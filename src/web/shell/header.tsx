import type { JSX } from 'preact';
import { RecentJobs } from '../job/recent.js';
import { apiKey, forgetKey } from '../service/key.js';
import { IconButton } from './icon.js';
import { Menu } from './menu.js';
import { Notice } from './notice.js';
import { switchTheme } from './theme.js';

function signOut(): void {
  forgetKey();
  location.replace(location.pathname);
}

export function Header(): JSX.Element {
  return (
    <header class="masthead row">
      <a class="brand" href="#/">
        <img src="assets/icon.svg" alt="" width={22} height={22} />
        mesopack
      </a>
      <Notice />
      <nav class="row">
        <a class="wide" href="#/">
          Home
        </a>
        <a href="manual/">Manual</a>
        <a class="wide" href="docs">
          API
        </a>
        {apiKey.value !== null && (
          <button type="button" class="quiet" onClick={signOut}>
            Forget key
          </button>
        )}
        <Menu icon="clock" label="Recent jobs">
          <RecentJobs />
        </Menu>
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
      </nav>
    </header>
  );
}
