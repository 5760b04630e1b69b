//! Files, processes, ptys and sockets.
