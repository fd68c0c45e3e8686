import type { JSX } from 'preact';
import logo from '../logo.svg';

/** The logo and the name. */
export function Brand(): JSX.Element {
  return (
    <span class="brand">
      <img src={logo} alt="" width={26} height={26} />
      Polyhook
    </span>
  );
}
