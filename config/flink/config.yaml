# The Flink settings that rvplan uses unless --flinkConfDir or FLINK_CONF_DIR names others.
# Copy the first into your own: rvplan's elements are small but stand for much work, and Flink
# would otherwise judge by their size and run every step after a shuffle on one slot.
execution.batch.adaptive.auto-parallelism.enabled: false

# An embedded cluster listens on this machine alone.
rest.bind-address: 127.0.0.1
jobmanager.bind-host: 127.0.0.1
taskmanager.bind-host: 127.0.0.1
