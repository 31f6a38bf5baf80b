# baresip as a UE for containerUe(). Build it with: docker build -t localhost/baresip-ue .
FROM docker.io/library/debian:12-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends baresip-core \
  && rm -rf /var/lib/apt/lists/*
COPY ue /usr/local/bin/ue
RUN chmod +x /usr/local/bin/ue
CMD ["ue", "run"]
