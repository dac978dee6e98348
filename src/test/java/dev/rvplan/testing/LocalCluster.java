package dev.rvplan.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.StreamSupport;

/** A standalone Flink cluster of three processes on loopback. */
public final class LocalCluster implements AutoCloseable {
  public static final Path SCRIPT = Path.of("config/flink/cluster").toAbsolutePath();

  private final Path folder;
  private final int port;

  public LocalCluster(Path folder) throws IOException {
    this.folder = folder;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Shell.run(SCRIPT, "start", folder, port).ok();
  }

  /** What sends a command to it. */
  public List<String> flags() {
    return List.of(
        "--profile", "config/profiles/flink-cluster.args", "--flinkMaster=127.0.0.1:" + port);
  }

  public JsonNode rest(String path) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + path)
            .toURL()
            .openConnection(Proxy.NO_PROXY)
            .getInputStream()) {
      return new ObjectMapper().readTree(in);
    }
  }

  public String latestJob() throws IOException {
    return "/jobs/"
        + StreamSupport.stream(rest("/jobs/overview").get("jobs").spliterator(), false)
            .max(Comparator.comparingLong(job -> job.get("start-time").asLong()))
            .orElseThrow()
            .get("jid")
            .asText();
  }

  /** The TaskManagers that a step of the latest job had input on. */
  public Set<String> workersOf(String step) throws IOException {
    Set<String> workers = new HashSet<>();
    for (JsonNode vertex : rest(latestJob()).get("vertices")) {
      String name = vertex.get("name").asText();
      if (step.equals("Scan")
          ? name.contains("Scan/NaiveProcess") || name.contains("Scan/ParMultiDo(Scan)/Process")
          : name.contains("/" + step + "/")) {
        for (JsonNode task :
            rest(latestJob() + "/vertices/" + vertex.get("id").asText()).get("subtasks")) {
          if (task.at("/metrics/read-records").asLong() > 0) {
            workers.add(task.get("taskmanager-id").asText());
          }
        }
      }
    }
    return workers;
  }

  @Override
  public void close() {
    Shell.run(SCRIPT, "stop", folder).ok();
  }
}
