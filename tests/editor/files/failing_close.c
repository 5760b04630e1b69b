// Loaded before the C library, this acts like NFS over its quota: what was written to a file in a
// folder named "quota" is lost, and only close() says so. With KILL_AT_CLOSE the process dies there,
// if that is the file's name.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int close(int descriptor) {
    char link[64], name[4096] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    int fails = readlink(link, name, sizeof name - 1) > 0 && strstr(name, "/quota/")
        && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    const char *fatal = getenv("KILL_AT_CLOSE");
    if (fails && fatal && strcmp(strrchr(name, '/') + 1, fatal) == 0) {
        if (ftruncate(descriptor, 1) == 0) raise(SIGKILL);
    }
    fails = fails && !fatal && ftruncate(descriptor, 0) == 0;
    int outcome = syscall(SYS_close, descriptor);
    if (!fails) return outcome;
    errno = EDQUOT;
    return -1;
}
