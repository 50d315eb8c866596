# From the root of the clone; docs/library.md shows how to run it:
#   docker build -f workflows/services/Dockerfile -t booktts .
FROM python:3.12-slim AS build
WORKDIR /source
COPY pyproject.toml hatch_build.py README.md LICENSE ./
COPY booktts booktts
COPY voices voices
COPY markup markup
COPY workflows workflows
RUN python -m venv /opt/booktts && /opt/booktts/bin/pip install --no-cache-dir .

FROM python:3.12-slim
COPY --from=build /opt/booktts /opt/booktts
# /state is open to all, so that --user can be whoever owns the folders.
RUN mkdir -m 1777 /state && install -d -o 1000 -g 1000 /inbox /library
ENV PATH=/opt/booktts/bin:$PATH HOME=/state BOOKTTS_HOME=/state
USER 1000:1000
VOLUME /state
EXPOSE 8437
ENTRYPOINT ["booktts"]
CMD ["watch", "/inbox", "-o", "/library"]
