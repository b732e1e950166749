package app;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Names nothing of CoLoM but its URL, and prints the answer of a join and the driver's version. */
public final class Rooms {
    private Rooms() {}

    public static void main(String[] arguments) throws SQLException {
        try (Connection store = DriverManager.getConnection("jdbc:colom:" + arguments[0]);
                Statement statement = store.createStatement();
                ResultSet rooms = statement.executeQuery("SELECT room FROM readings JOIN places USING (sensor)")) {
            rooms.next();
            System.out.println(rooms.getString(1) + " " + store.getMetaData().getDriverVersion());
        }
    }
}
