// poisson-conformance check --kind poisson-process --command "java Arrivals.java"
import java.util.*;

class Arrivals {
    public static void main(String[] arguments) {
        System.out.println("poisson-conformance 1");
        for (var input = new Scanner(System.in); input.hasNextLine(); ) {
            var request = new HashMap<String, Double>();
            for (var word : input.nextLine().split(" ")) request.put(word.split("=")[0], Double.valueOf(word.split("=")[1]));
            var random = new SplittableRandom(request.get("seed").longValue());
            double rate = request.get("rate"), horizon = request.get("horizon");
            var reply = new StringBuilder();
            for (double time = 0; (time += random.nextExponential() / rate) <= horizon; ) reply.append(time).append(' ');
            System.out.println(reply);
        }
    }
}
