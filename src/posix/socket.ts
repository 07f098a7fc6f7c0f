import { utf8 } from "../base/bytes.ts";
import { UserError } from "../base/errors.ts";
import { checked, libc, O_CLOEXEC, O_NONBLOCK, SystemError } from "./libc.ts";
import type { EventLoop } from "./loop.ts";

const AF_UNIX = 1;
const SOCK_STREAM = 1;
export const LONGEST_SOCKET_PATH = 107;

function address(path: string): Uint8Array<ArrayBuffer> {
  const bytes = utf8(path);
  if (bytes.length > LONGEST_SOCKET_PATH) {
    throw new UserError(`${path}: a socket's path may have ${LONGEST_SOCKET_PATH} bytes at most`);
  }
  const sockaddr = new Uint8Array(110);
  sockaddr[0] = AF_UNIX;
  sockaddr.set(bytes, 2);
  return sockaddr;
}

function newSocket(): number {
  return checked(libc.socket(AF_UNIX, SOCK_STREAM | O_NONBLOCK | O_CLOEXEC, 0), "socket");
}

/** Connections wait in the kernel until `acceptClients` is called. */
export function listen(path: string): number {
  const fd = newSocket();
  const sockaddr = address(path);
  if (libc.bind(fd, sockaddr, sockaddr.length) < 0 || libc.listen(fd, 128) < 0) {
    throw new UserError(new SystemError(`cannot listen on ${path}`).message);
  }
  return fd;
}

/** Gives `accept` the descriptor of each connection, which does not block. */
export function acceptClients(loop: EventLoop, fd: number, accept: (client: number) => void): void {
  loop.watch(fd, () => {
    const client = libc.accept4(fd, null, null, O_NONBLOCK | O_CLOEXEC);
    if (client >= 0) accept(client);
  });
}

/** False for a socket file that a killed program left behind. */
export function isListening(path: string): boolean {
  const ECONNREFUSED = 111;
  const ENOENT = 2;
  const fd = newSocket();
  const sockaddr = address(path);
  const failure = libc.connect(fd, sockaddr, sockaddr.length) < 0 ? new SystemError(path).code : 0;
  libc.close(fd);
  return failure !== ECONNREFUSED && failure !== ENOENT;
}

/** The process at the other end of a connection. */
export function peerPid(fd: number): number | undefined {
  const SOL_SOCKET = 1;
  const SO_PEERCRED = 17;
  const credentials = new Int32Array(3);
  const length = Int32Array.of(credentials.byteLength);
  const failed = libc.getsockopt(fd, SOL_SOCKET, SO_PEERCRED, credentials, length);
  return failed ? undefined : credentials[0];
}
