/** The first argument with which ebuttons runs itself as a plugin's process. */
export const GUEST_COMMAND = "--run-plugin";
