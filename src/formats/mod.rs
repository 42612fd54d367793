//! Mesh files: bytes in, mesh out, and back.
