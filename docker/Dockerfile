# One image for every Airflow service. Build it from the top of the checkout:
#   docker build -f docker/Dockerfile -t planning .
FROM python:3.11-slim-bookworm

# LightGBM needs OpenMP.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libgomp1 \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /opt/planning
COPY pyproject.toml constraints.txt README.md ./
COPY dags dags
COPY expectations expectations
COPY sql sql
COPY planning planning
# The versions are pinned in constraints.txt.
# hadolint ignore=DL3013
RUN pip install --no-cache-dir --constraint constraints.txt ".[celery,mysql,s3,sftp]" \
    && useradd --uid 50000 --create-home airflow \
    && install --directory --owner airflow /data /home/airflow/logs

ENV AIRFLOW_HOME=/home/airflow \
    AIRFLOW__CORE__DAGS_FOLDER=/opt/planning/dags \
    AIRFLOW__CORE__LOAD_EXAMPLES=false \
    GX_ANALYTICS_ENABLED=false \
    NUMBA_CACHE_DIR=/data/numba

USER 50000
WORKDIR /home/airflow
CMD ["planning", "--help"]
