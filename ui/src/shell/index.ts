/** The only module that talks to Tauri. */

import { invoke } from '@tauri-apps/api/core';
import { listen as listenToTauri } from '@tauri-apps/api/event';
import type { Answer, Commands, EngineError, ShellEvent } from './bindings';

export type * from './bindings';
export type Command = keyof Commands;
export type Request<C extends Command> = Commands[C]['request'];
export type Reply<C extends Command> = Commands[C]['reply'];

/** Runs a command as the job with this number, which `progress` and `cancel` then take. */
export function send<C extends Command>(name: C, request: Request<C>, job?: number) {
  return invoke<Answer<Reply<C>>>('call', { name, request, job });
}

/** Runs a command that is quick and raises no warnings. */
export async function call<C extends Command>(name: C, request: Request<C>): Promise<Reply<C>> {
  return (await send(name, request)).value;
}

export function listen(hear: (event: ShellEvent) => void) {
  return listenToTauri<ShellEvent>('shell', (event) => hear(event.payload));
}

/** Whatever was thrown, in the shape of the engine's errors. */
export function asError(thrown: unknown): EngineError {
  if (typeof thrown === 'object' && thrown !== null && 'code' in thrown && 'hint' in thrown) {
    return thrown as EngineError;
  }
  return { code: 'invalidRequest', message: String(thrown), path: null, hint: null };
}
