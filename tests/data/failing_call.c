// Preloaded into pcm-rtl, this makes one of the calls that change a folder go wrong.
// FAILING_CALL is its number. FAILING_SIGNAL is a signal to send there; with 0 the call fails, and the disk stays full.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static int fails(const char *name, int needs_space) {
  static int calls;
  const int chosen = atoi(getenv("FAILING_CALL")), signal = atoi(getenv("FAILING_SIGNAL")), number = calls++;
  if (number == chosen) {
    dprintf(STDERR_FILENO, "reached %s\n", name);
    if (signal) {
      kill(getpid(), signal);
      // The handler has a thread of its own.
      usleep(5000);
    }
  }
  errno = needs_space ? ENOSPC : EIO;
  return !signal && (number == chosen || (number > chosen && needs_space));
}

static int is_file(int descriptor) {
  struct stat found;
  return descriptor > STDERR_FILENO && fstat(descriptor, &found) == 0 && S_ISREG(found.st_mode);
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
  va_end(rest);
  return flags & O_CREAT && fails("open", 1) ? -1 : REAL(open64)(path, flags, mode);
}

ssize_t write(int file, const void *bytes, size_t count) {
  return is_file(file) && fails("write", 1) ? -1 : REAL(write)(file, bytes, count);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
  return fails("link", 1) ? -1 : REAL(linkat)(from_folder, from, to_folder, to, flags);
}

// The data need not reach the disk in a test.
int fdatasync(int file) { return is_file(file) && fails("sync", 1) ? -1 : 0; }
int mkdir(const char *path, mode_t mode) { return fails("mkdir", 1) ? -1 : REAL(mkdir)(path, mode); }
int rename(const char *from, const char *to) { return fails("rename", 0) ? -1 : REAL(rename)(from, to); }
int unlink(const char *path) { return fails("unlink", 0) ? -1 : REAL(unlink)(path); }
