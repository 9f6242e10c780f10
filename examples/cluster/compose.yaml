# A host, three workers and Redis. docs/cluster.md says how to make the certificates and the two secrets.
name: poisson

x-node: &node
  build:
    context: ../..
    dockerfile: examples/cluster/Dockerfile
  depends_on: [redis]
  restart: unless-stopped

services:
  redis:
    image: redis:7
    command: [redis-server, --save, "", --requirepass, "${POISSON_REDISPASSWORD:?}"]
    restart: unless-stopped

  worker:
    <<: *node
    command: [worker, --cluster, "redis://redis:6379", --cluster-tls, /tls]
    environment:
      POISSON_REDISPASSWORD: ${POISSON_REDISPASSWORD:?}
    volumes:
      - ./certificates/worker:/tls:ro
    deploy:
      replicas: 3

  host:
    <<: *node
    command: [serve, --urls, "http://0.0.0.0:5080", --data, /data, --cluster, "redis://redis:6379", --cluster-tls, /tls]
    environment:
      POISSON_REDISPASSWORD: ${POISSON_REDISPASSWORD:?}
      POISSON_TOKEN: ${POISSON_TOKEN:?}
    volumes:
      - ./certificates/host:/tls:ro
      - jobs:/data
    ports:
      - 127.0.0.1:5080:5080

volumes:
  jobs:
