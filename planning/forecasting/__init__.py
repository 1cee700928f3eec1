"""From series of demand to forecasts: models, fitting costs, metrics, selection and drift."""
