import { userSetting } from './user-settings';

/** A mistyped value counts as on. */
export function privacySwitch(name: 'localOnly' | 'maskPersonalData'): boolean {
  return userSetting(`codecite.${name}`) !== false;
}
