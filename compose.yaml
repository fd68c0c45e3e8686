# PostgreSQL and two nodes, on ports 3000 and 3001. Set the three variables below, in the shell or in .env.
x-node: &node
  build: .
  environment:
    POLYHOOK_DATABASE: postgres://polyhook:${POSTGRES_PASSWORD:?set a password of letters and digits}@postgres/polyhook
    POLYHOOK_ADMIN_KEY: ${POLYHOOK_ADMIN_KEY:?set a key of 16 characters or more}
    POLYHOOK_SECRET_KEY: ${POLYHOOK_SECRET_KEY:?set a key of 32 characters or more}
  depends_on:
    postgres:
      condition: service_healthy
  restart: unless-stopped
  # A node waits up to 20 s for requests in flight.
  stop_grace_period: 30s

services:
  node-1:
    <<: *node
    ports: ['127.0.0.1:3000:3000']

  node-2:
    <<: *node
    ports: ['127.0.0.1:3001:3000']

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: polyhook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set a password of letters and digits}
    healthcheck:
      test: ['CMD', 'pg_isready', '--host', '127.0.0.1', '--username', 'polyhook']
      interval: 2s
      retries: 30
    restart: unless-stopped
    volumes: ['postgres:/var/lib/postgresql']

volumes:
  postgres:
