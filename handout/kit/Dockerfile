# Linux with all that the lab needs, for x86-64 and ARM64 alike. README.md says how to run it.
FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends gcc libc6-dev make binutils gdb valgrind less \
    && rm -rf /var/lib/apt/lists/*
ENV PATH=/lab/build:$PATH LANG=C.UTF-8
WORKDIR /lab
