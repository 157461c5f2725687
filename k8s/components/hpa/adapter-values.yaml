# Values for the prometheus-adapter Helm chart.
rules:
  external:
    - seriesQuery: keybound_demand_threads{namespace!=""}
      resources:
        overrides:
          namespace: { resource: namespace }
      metricsQuery: max(max_over_time(<<.Series>>{<<.LabelMatchers>>}[1m]))
