# Airflow with Celery workers, Redis and PostgreSQL. Copy env.example to .env and fill it in, then:
#   docker compose -f docker/compose.yaml up --build
# The first plan is made at once, and is then at http://127.0.0.1:8081/report.html
name: planning

x-airflow: &airflow
  image: planning
  pull_policy: never
  init: true
  restart: unless-stopped
  environment:
    AIRFLOW__CORE__EXECUTOR: CeleryExecutor
    AIRFLOW__CORE__DAGS_ARE_PAUSED_AT_CREATION: "false"
    AIRFLOW__CORE__EXECUTION_API_SERVER_URL: http://api-server:8080/execution/
    AIRFLOW__CORE__FERNET_KEY: ${FERNET_KEY:?see env.example}
    AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE: /data/airflow-passwords.json
    AIRFLOW__API__SECRET_KEY: ${SECRET_KEY:?see env.example}
    AIRFLOW__API_AUTH__JWT_SECRET: ${SECRET_KEY:?see env.example}
    AIRFLOW__DATABASE__SQL_ALCHEMY_CONN: postgresql+psycopg://planning:${POSTGRES_PASSWORD:?see env.example}@postgres/airflow
    AIRFLOW__CELERY__RESULT_BACKEND: db+postgresql+psycopg://planning:${POSTGRES_PASSWORD:?see env.example}@postgres/airflow
    AIRFLOW__CELERY__BROKER_URL: redis://redis:6379/0
    AIRFLOW__CELERY__WORKER_CONCURRENCY: "2"
    # Not Airflow connections, so that `docker compose exec worker planning ...` sees them too.
    PLANNING_SOURCE: ${SOURCE_URL:-}
    PLANNING_WAREHOUSE: postgresql://planning:${POSTGRES_PASSWORD:?see env.example}@postgres/warehouse
    PLANNING_CONFIG: /config/planning.toml
    PLANNING_SNAPSHOTS: /data/snapshots
    PLANNING_REPORTS: /data/reports
  volumes:
    - ${CONFIG_FOLDER:?see env.example}:/config:ro
    - data:/data
    - logs:/home/airflow/logs
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: planning
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see env.example}
      POSTGRES_DB: airflow
    ports:
      - 127.0.0.1:${WAREHOUSE_PORT:-5432}:5432
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./create-warehouse.sql:/docker-entrypoint-initdb.d/create-warehouse.sql:ro
    healthcheck:
      # Over TCP, because the server that runs the first-start scripts answers on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, planning, --dbname, airflow]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

  migrate:
    <<: *airflow
    build:
      context: ..
      dockerfile: docker/Dockerfile
    pull_policy: build
    command: [airflow, db, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  api-server:
    <<: *airflow
    command: [airflow, api-server]
    ports:
      - 127.0.0.1:8080:8080
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import urlopen; urlopen("http://127.0.0.1:8080/api/v2/version")
      interval: 10s
      retries: 30

  dag-processor:
    <<: *airflow
    command: [airflow, dag-processor]

  scheduler:
    <<: *airflow
    command: [airflow, scheduler]

  worker:
    <<: *airflow
    command: [airflow, celery, worker]
    deploy:
      replicas: 2
    stop_grace_period: 5m
    depends_on:
      api-server: { condition: service_healthy }

  reports:
    image: planning
    pull_policy: never
    init: true
    restart: unless-stopped
    command: [python, -m, http.server, "8081", --directory, /data/reports]
    ports:
      - 127.0.0.1:8081:8081
    volumes:
      - data:/data:ro
    depends_on:
      migrate: { condition: service_completed_successfully }

volumes:
  data:
  logs:
  postgres:
