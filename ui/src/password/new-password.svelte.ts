import type { NewPassword } from '../shell';

/** A password while it is being typed, twice. */
export class PasswordForm {
  text = $state('');
  again = $state('');
  remember = $state(true);

  get isReady() {
    return this.text !== '' && this.text === this.again;
  }

  /** Not while the second is only unfinished. */
  get differs() {
    return !this.text.startsWith(this.again);
  }

  get value(): NewPassword {
    return { text: this.text, remember: this.remember };
  }
}
